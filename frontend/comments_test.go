package frontend_test

import (
	"testing"

	"github.com/symabs/symabs/frontend"
)

func TestCommentsOfQueries(t *testing.T) {
	model := frontend.File{Name: "m.xml", Data: []byte(`<nta><template><name>P</name><location id="a"/><init ref="a"/></template>
		<system>system P;</system><queries>
		<query><formula/><comment>a heading</comment></query>
		<query><formula>A[] true</formula><comment> 1 &lt; 2 </comment></query>
		<query><formula>A[] true</formula></query>
		<query><comment>refused</comment><formula>A[] gone</formula></query></queries></nta>`)}
	queries := frontend.File{Name: "m.q", Data: []byte("//This file was generated\r\n\r\nA[] true // its own\nA[] true\n" +
		"/*\nof no query\n*/\n//NO_QUERY\n\n/*\nsafe \\/ live,\nhttp://x\n*/\n\nA[] true\n// one\n  // two\nA[] true\n/**/ A[] true")}
	comments := func(files ...frontend.File) (all []string) {
		m, err := frontend.Parse(files, frontend.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, p := range m.Properties {
			all = append(all, p.Comment)
		}
		return all
	}
	equal(t, "XML", comments(model), []string{"1 < 2", "", "refused"})
	equal(t, ".q", comments(model, queries), []string{"", "", "safe / live,\nhttp://x", "one\ntwo", ""})
}
