// The syntax of .cbcftl files. docs/language.md gives their meaning.
//
// The grammar is unambiguous and needs two tokens of lookahead at most, so SLL prediction decides everything.
// server/spec/parse.cpp runs `declaration` once for each, so that an error in one leaves the others alone.
grammar Cbcftl;

specification : (declaration ';')* EOF ;

declaration
  : 'use' STRING                                             # useDeclaration
  | 'import' qualifiedName                                   # importDeclaration
  | 'type' name '=' typeUnion                                # typeDeclaration
  | 'let' name binders? '=' formula                          # letDeclaration
  | 'rule' name binders? ':' messages (implication | trait)  # ruleDeclaration
  ;

// It has one message before it.
implication : ('throws' qualifiedName | 'returns')? IMPLIES formula ('unless' 'escaped')? ('ignoring' messages)? ;

trait
  : ('may' | 'must') 'run' messages
  | 'defers'
  | 'is' 'deferred'
  | 'runs' 'on' thread=name
  | 'binds' subject=name 'to' thread=name
  | 'counts' ('if' formula)?
  | 'locks' | 'unlocks' | 'yields'
  ;

binders   : '(' (binder (',' binder)*)? ')' ;
binder    : name (':' typeUnion)? ;
typeUnion : qualifiedName ('|' qualifiedName)* ;

// `and` binds tighter than `or`, and a quantifier takes in everything to its right. Nested rules for that would be
// ambiguous, so a formula is read as a flat sequence and grouped afterwards.
formula    : operand (connectives+=(AND | OR) operand)* ;
operand    : quantifier* primary ;
quantifier : (EXISTS | FORALL) binders ;

primary
  : '(' formula ')'                           # group
  | (ONCE | NEVER) message                    # temporal
  | message ('not' 'since' | 'NS') message    # notSince
  | name '(' (term (',' term)*)? ')'          # call
  | term ('==' | DIFFERS) term                # comparison
  | ('true' | 'false')                        # constant
  ;

// Without `new` or alternatives, the last part of the name is the method and the rest is its receiver.
messages     : message (',' message)* ;
message      : kind=('cb' | 'cbret' | 'ci') (term '=')? NEW? word ('.' word)* alternatives? '(' arguments? ')' ;
alternatives : '.' '(' word ('|' word)* ')' ;
arguments    : '...' | term (',' term)* (',' '...')? ;
term         : name | '_' | 'null' | 'true' | 'false' | INTEGER | STRING ;

qualifiedName : word ('.' word)* ;
word
  : name | GLOB | '_' | 'use' | 'import' | 'type' | 'let' | 'rule' | 'throws' | 'ignoring' | 'cb' | 'cbret' | 'ci'
  | 'new' | ONCE | NEVER | 'not' | 'since' | 'NS' | AND | OR | EXISTS | FORALL | 'null' | 'true' | 'false'
  ;

// The contextual keywords are names wherever a name can stand.
name
  : NAME | 'returns' | 'unless' | 'escaped' | 'may' | 'must' | 'run' | 'defers' | 'is' | 'deferred' | 'runs' | 'on'
  | 'binds' | 'to' | 'counts' | 'if' | 'locks' | 'unlocks' | 'yields'
  ;

// `syntax::TokenKind` lists the tokens in the same order.
USE           : 'use' ;
IMPORT        : 'import' ;
TYPE          : 'type' ;
LET           : 'let' ;
RULE          : 'rule' ;
THROWS        : 'throws' ;
IGNORING      : 'ignoring' ;
CB            : 'cb' ;
CBRET         : 'cbret' ;
CI            : 'ci' ;
NEW           : 'new' ;
ONCE          : 'once' | 'O' ;
NEVER         : 'never' | 'HN' ;
NOT           : 'not' ;
SINCE         : 'since' ;
NOT_SINCE     : 'NS' ;
AND           : 'and' | '∧' ;
OR            : 'or' | '∨' ;
EXISTS        : 'exists' | '∃' ;
FORALL        : 'forall' | '∀' ;
NULL_LITERAL  : 'null' ;
TRUE_LITERAL  : 'true' ;
FALSE_LITERAL : 'false' ;

RETURNS  : 'returns' ;
UNLESS   : 'unless' ;
ESCAPED  : 'escaped' ;
MAY      : 'may' ;
MUST     : 'must' ;
RUN      : 'run' ;
DEFERS   : 'defers' ;
IS       : 'is' ;
DEFERRED : 'deferred' ;
RUNS     : 'runs' ;
ON       : 'on' ;
BINDS    : 'binds' ;
TO       : 'to' ;
COUNTS   : 'counts' ;
IF       : 'if' ;
LOCKS    : 'locks' ;
UNLOCKS  : 'unlocks' ;
YIELDS   : 'yields' ;

IMPLIES   : '=>' | '□→' ;
EQUALS    : '==' ;
DIFFERS   : '!=' | '≠' ;
ASSIGN    : '=' ;
ELLIPSIS  : '...' ;
DOT       : '.' ;
COMMA     : ',' ;
COLON     : ':' ;
SEMICOLON : ';' ;
BAR       : '|' ;
OPEN      : '(' ;
CLOSE     : ')' ;
WILDCARD  : '_' ;

INTEGER : '-'? ([0-9]+ | '0' [xX] [0-9a-fA-F]+) ;
STRING  : '"' Character* '"' ;
NAME    : Letter (Letter | [0-9])* ;
GLOB    : (Letter (Letter | [0-9])*)? '*' (Letter | [0-9*])* ;
COMMENT : ('//' ~[\n]* | '/*' (~[*] | '*'+ ~[*/])* '*'+ '/') -> channel(HIDDEN) ;
SPACE   : [ \t\n\f\u2000-\u200B\u3000\uFEFF]+ -> skip ;

// Whatever else there is becomes a token too, so that the error can name it and say what to write.
STRAY
  : '&&' | '||' | '->' | '==>' | '"' Character* | '/*' (~[*] | '*'+ ~[*/])* '*'*
  | [“”„‘’'] ~[\n"“”‘’']* ["“”‘’']?
  | .
  ;

fragment Character : ~["\\\n] | '\\' ~[\n] ;
fragment Letter    : [a-zA-Z_$\u00C0-\u1FFF\u3040-\uD7FF] ;
