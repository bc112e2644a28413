<nta>
  <declaration>int x, y;</declaration>
  <template>
    <name>P</name>
    <location id="a"><label kind="invariant">x /* ERROR `write "\x3c=" \(template P` */≤ 1</label></location>
    <init ref="a"/>
    <transition>
      <source ref="a"/><target ref="a"/>
      <label kind="select">i : bool/* ERROR `cannot separate selects; write ","` */; j : bool</label>
      <label kind="guard">x /* ERROR `write "\x3c="` */=&lt; 1</label>
      <label kind="assignment">x = 1/* ERROR `write "," between assignments` */; y = 2</label>
    </transition>
    <transition>
      <source ref="a"/><target ref="a"/>
      <label kind="guard">/* ERROR `write "!"` */¬x</label>
      <label kind="assignment">x = 1/* ERROR `does not end in ";"` */;</label>
    </transition>
    <transition>
      <source ref="a"/><target ref="a"/>
      <label kind="assignment">x = 1/* ERROR `nothing follows this ","` */,</label>
    </transition>
  </template>
  <system>system P;</system>
</nta>
