parser grammar TagsParser;

options { tokenVocab = TagsLexer; }

page : (TEXT | tag)* EOF ;
tag : '<' NAME (names+=NAME '=' STRING)* '>' ;
