/* The same race as race.while. Each test and each assignment is one step. */
byte x, t1, t2, i1, i2;

active proctype left()  { do :: i1 < 20 -> t1 = x; x = t1 + 1; i1++ :: else -> break od }
active proctype right() { do :: i2 < 20 -> t2 = x; x = t2 + 1; i2++ :: else -> break od }
