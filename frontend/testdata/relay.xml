<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE nta PUBLIC '-//Uppaal Team//DTD Flat System 1.6//EN' 'http://dtd.invalid/flat-1_6.dtd'>
<nta>
  <declaration>// Café: a baton goes round.
const int N = 2;
typedef int[0,N-1] id_t;
urgent broadcast chan pass[id_t];
int[0,3] laps;
clock unused;</declaration>
  <template>
    <name x="5" y="5"> Runner </name>
    <parameter>const id_t id</parameter>
    <declaration>/* nothing */</declaration>
    <location id="id0" x="10" y="-20"><name>waits</name><label kind="invariant">laps &lt;= 3</label></location>
    <location id="id1" x="90" y="-20"><name>// none</name><label kind="comments">has it</label><committed/></location>
    <branchpoint id="id2" x="50" y="40"/>
    <init ref="id0"/>
    <transition>
      <source ref="id0"/><target ref="id1"/>
      <label kind="guard"><![CDATA[laps < 3 &&
        id >= 0]]></label>
      <label kind="synchronisation">pass[id]?</label>
      <label kind="assignment">// only a comment</label>
      <label kind="select"/>
      <nail x="1" y="2"/>
    </transition>
    <transition>
      <source ref="id1"/><target ref="id2"/>
      <label kind="synchronisation">pass[(id + 1) % N]!</label>
      <label kind="assignment">laps := 1</label>
    </transition>
    <transition><source ref="id2"/><target ref="id0"/><label kind="assignment">laps++</label><label kind="probability">0.5</label></transition>
    <transition><source ref="id2"/><target ref="id1"/></transition>
  </template>
  <system>system Runner;
gantt { R(i : id_t): Runner(i).waits -&gt; 1; }</system>
  <queries>
    <option key="--order" value="0"/>
    <query><formula/><comment>empty</comment></query>
    <query><formula>A[] laps
      &lt;= 3</formula></query>
    <query><formula>E&lt;&gt; Runner(0).gone</formula></query>
    <query><formula>E&lt;&gt; Runner(1).id1</formula></query>
  </queries>
</nta>
