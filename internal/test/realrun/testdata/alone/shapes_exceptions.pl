% What is caught may come from the system.
main :-
    catch(atom_length(_,_), E, s1(E)),
    catch(_ is foo+1, error(F,_), s2(F)),
    catch(thr(1), B, s3(B)),
    catch((X = 1, throw(x)), _, s4(X)),
    catch(call(1), G, s5(G)),
    (catch(_ is _+1, _, fail) -> true ; s6(a)).
thr(X) :- throw(t(X)).
:- include('probes.inc').
