grammar Query;

options { caseInsensitive = true; }
import Words;

script : (query (';' | EOF))+ ;
query : 'select' column (',' column)* 'from' NAME ('where' ~';'+)? ;
column : NAME | '*' | HEX ;

HEX options { caseInsensitive = false; } : '0x' [0-9a-f]+ ;
