// A comment, and then an empty query.
/*
two lines
*/
A[] laps \
    <= 3   // carried on

E<> (laps
Pr[<=5](<> laps > 0)
E<> unused > 1
sup{Runner(0).waits}: laps, laps + 1
