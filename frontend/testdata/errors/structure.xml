<nta>
  <template>
    <name>Unused</name>
    <declaration>not even ) a declaration</declaration>
  </template>
  <!-- ERROR `no <init>` --><template>
    <name>P</name>
    <parameter>int a/* ERROR `Uppaal 3` */; int b</parameter>
    <location id="a"/>
    <!-- ERROR `id of its own` --><location id="a"/>
    <transition>
      <source ref="a"/><!-- ERROR `no location has the id "b"` --><target ref="b"/>
    </transition>
    <transition>
      <source ref="a"/><target ref="a"/>
      <label kind="assignment">x = 1/* ERROR `cannot stand in a label.* \(template P, edge a -> a\)` */; y = 2</label>
      <label kind="guard">true</label>
      <!-- ERROR `a second label` --><label kind="guard">false</label>
      <!-- ERROR `kind "gaurd"` --><label kind="gaurd">false</label>
    </transition>
  </template>
  <system>system P;</system>
</nta>
