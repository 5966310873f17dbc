lexer grammar TagsLexer;

tokens { STRING }
channels { NOTES }

OPEN : '<' -> pushMode(TAG) ;
NOTE_START : '<!' -> more, pushMode(NOTE) ;
TEXT : ~'<'+ ;

mode TAG;
CLOSE : '>' -> popMode ;
EQUALS : '=' ;
NAME : [\p{L}]+ ;
DOUBLE : '"' .*? '"' -> type(STRING) ;
SINGLE_START : '\'' -> more, mode(QUOTED) ;
SPACE : ' '+ -> channel(NOTES) ;

mode QUOTED;
SINGLE : '\'' -> type(STRING), mode(TAG) ;
QUOTED_TEXT : . -> more ;

mode NOTE;
NOTE_END : '!>' -> skip, popMode ;
NOTE_TEXT : . -> more ;
