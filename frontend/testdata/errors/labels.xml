<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE nta PUBLIC '-//Uppaal Team//DTD Flat System 1.1//EN' 'http://dtd.invalid/flat-1_2.dtd'>
<nta>
  <declaration>// é &amp; ü&#xD;
int x; bool b = 1 &lt; 2 &amp;&amp; /* ERROR `no variable "y"$` */y;</declaration>
  <template>
    <name> P </name>
    <declaration><![CDATA[bool ok() { return x < 1 && /* ERROR `"z" \(template P\)` */z; }]]></declaration>
    <location id="id0"><name>idle</name><label kind="invariant">x &lt;= /* ERROR `\(template P, location idle\)` */w</label></location>
    <location id="id1"/>
    <init ref="id0"/>
    <transition>
      <source ref="id0"/><target ref="id1"/>
      <label kind="guard">x &gt; 0 &#38;&#x26; <!-- aside --> x &lt; 3&#10;&amp;&amp;
        <![CDATA[x < 2 && ]]>/* é */ /* ERROR `\(template P, edge idle -> id1\)` */v</label>
    </transition>
  </template>
  <system>system P;</system>
</nta>
