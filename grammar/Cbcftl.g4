// The syntax of .cbcftl files. docs/language.md gives their meaning.
//
// The grammar is unambiguous and needs two tokens of lookahead at most, so SLL prediction decides everything.
// server/spec/parse.cpp parses each declaration and example by itself, so that an error leaves the others alone.
grammar Cbcftl;

specification : (declaration ';' | example ';'?)* EOF ;

declaration
  : 'use' STRING                                                            # useDeclaration
  | 'import' qualifiedName                                                  # importDeclaration
  | 'type' name '=' member ('|' member)*                                    # typeDeclaration
  | 'let' name binders? '=' (value=(INTEGER | STRING) | formula)            # letDeclaration
  | 'usually'? 'rule' ruleName binders? ':' messages (implications | trait) # ruleDeclaration
  ;

// The lines between the braces are a history, which server/spec/history_reader.cpp reads.
example : ('allows' | 'forbids') STRING ('by' name)? '{' ~('{' | '}' | ';')* '}' ;

// Each implication has its targets before it. `ignoring` belongs to the last.
implications : implication (',' targets+=messages implication)* ('ignoring' ignored=messages)? ;
implication  : ('throws' qualifiedName | 'returns')? IMPLIES formula ('unless' 'escaped')? ;

trait
  : ('may' | 'must') 'run' messages
  | 'defers'
  | 'is' quality=name
  | 'runs' 'on' thread=name
  | 'binds' subject=name 'to' thread=name
  | 'counts' ('if' formula)?
  | 'locks' | 'unlocks' | 'yields'
  ;

binders   : '(' (binder (',' binder)*)? ')' ;
binder    : name (':' typeUnion)? ;
typeUnion : qualifiedName ('|' qualifiedName)* ;
member    : qualifiedName alternatives? ;

// `and` binds tighter than `or`, and a quantifier takes in everything to its right. Nested rules for that would be
// ambiguous, so a formula is read as a flat sequence and grouped afterwards.
formula    : operand (connectives+=(AND | OR) operand)* ;
operand    : quantifier* NOT? primary ;
quantifier : NOT? (EXISTS | FORALL) binders ;

// A choice with no operator is the use of a `let`, or else the whole of a `let` that names a set of messages.
primary
  : '(' formula ')'                          # group
  | (ONCE | NEVER) choice                    # temporal
  | choice (('not' 'since' | 'NS') choice)?  # notSince
  | 'fresh' name                             # freshness
  | term ('==' | DIFFERS) term               # comparison
  | ('true' | 'false')                       # constant
  ;

choice   : event ('|' event)* ;
messages : listed (',' listed)* ;
listed   : event ('as' ruleName)? ;
event    : message | name '(' (term (',' term)*)? ')' ;

// Without `new` or alternatives, the last part of the name is the method and the rest is its receiver.
message      : kind=('cb' | 'cbret' | 'ci') (term '=')? NEW? word ('.' word)* alternatives? '(' arguments? ')' ;
alternatives : '.' '(' word ('|' word)* ')' ;
arguments    : '...' | argument (',' argument)* (',' '...')? ;
argument     : term (':' typeUnion)? ;
term         : name | '_' | 'null' | 'true' | 'false' | INTEGER | STRING ;

ruleName      : name | GLOB ;
qualifiedName : word ('.' word)* ;
word
  : name | GLOB | '_' | 'use' | 'import' | 'type' | 'let' | 'rule' | 'throws' | 'ignoring' | 'cb' | 'cbret' | 'ci'
  | 'new' | ONCE | NEVER | 'not' | 'since' | 'NS' | AND | OR | EXISTS | FORALL | 'null' | 'true' | 'false'
  ;

// The contextual keywords are names wherever a name can stand.
name
  : NAME | 'returns' | 'unless' | 'escaped' | 'may' | 'must' | 'run' | 'defers' | 'is' | 'deferred' | 'runs' | 'on'
  | 'binds' | 'to' | 'counts' | 'if' | 'locks' | 'unlocks' | 'yields' | 'as' | 'fresh' | 'allows' | 'forbids' | 'by'
  | 'usually'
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
AS       : 'as' ;
FRESH    : 'fresh' ;
ALLOWS   : 'allows' ;
FORBIDS  : 'forbids' ;
BY       : 'by' ;
USUALLY  : 'usually' ;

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
BEGIN     : '{' ;
FINISH    : '}' ;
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
