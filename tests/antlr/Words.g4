grammar Words;

// `Query` overrides this rule.
column : NAME ;

NAME : [a-z]+ ;
NUMBER : [0-9]+ ;
SPACE : [ \n]* -> skip ;
