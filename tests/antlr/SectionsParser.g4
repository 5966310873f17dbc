parser grammar SectionsParser;

options { tokenVocab = SectionsLexer; }

text : (WORD | DIGIT)* EOF ;
