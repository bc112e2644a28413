// Package page writes the results of a check as one HTML page that needs no other file and no
// network: the verdicts with what they rest on, and a viewer that steps through each trace.
package page

import (
	"bytes"
	"embed"
	"html/template"
	"math/big"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/draw"
	"github.com/symabs/symabs/internal/show/report"
	"github.com/symabs/symabs/verdict"
)

var (
	//go:embed page.html
	skeleton string
	//go:embed page.css
	styles string
	//go:embed *.js
	scripts embed.FS
)

// A Report is what the page shows. Only Model is required.
type Report struct {
	Title   string // such as the name of the model's file
	Model   *frontend.Model
	Results []verdict.Result // in the order to show them

	Abstractions []string // the names of the declared abstractions that were used
	Concrete     *big.Int // the concrete model's reachable states, to show what abstraction saved
	Stopped      string   // why the check ended early, if it did
	Undrawn      error    // why the agents are not to be drawn, if they are not
}

// A document is a Report as the template wants it.
type document struct {
	Report
	Properties []property
	Tally      []tally
	Panels     []draw.Panel
	Network    network
	Traces     []*trace // one for each property; nil where it has none
	Styles     template.CSS
	Script     template.JS
}

// Render returns the page.
func Render(r Report) ([]byte, error) {
	svg := func(text string) template.HTML { return template.HTML(text) } // draw escapes the model's text
	t, err := template.New("page").Funcs(template.FuncMap{"count": countText, "svg": svg, "sentence": sentence, "several": report.Several}).Parse(skeleton)
	if err != nil {
		return nil, err
	}
	d := document{Report: r, Tally: tallies(r.Results), Network: networkOf(r.Model), Styles: template.CSS(styles)}
	for _, name := range []string{"dom", "run", "step", "state", "chart", "graphs", "viewer"} { // each uses those before it
		script, err := scripts.ReadFile(name + ".js")
		if err != nil {
			return nil, err
		}
		d.Script += template.JS(script)
	}
	for _, result := range r.Results {
		d.Properties = append(d.Properties, propertyOf(result, r))
		d.Traces = append(d.Traces, traceOf(r.Model, result))
	}
	d.Panels = []draw.Panel{{Title: "Agents", Err: r.Undrawn}}
	if r.Undrawn == nil {
		d.Panels = draw.Panels(r.Model)
	}
	for i, p := range d.Panels {
		for _, a := range p.Agents {
			d.Network.Agents[a].Panel = i
		}
	}
	var out bytes.Buffer
	if err := t.Execute(&out, d); err != nil {
		return nil, err
	}
	return out.Bytes(), nil
}
