%code requires {
#include "fraction.h"
}

%code provides {
int yylex(void);
void yyerror(struct fraction *result, const char *message);
}

%define api.value.type {struct fraction}
%parse-param {struct fraction *result}
%token NUMBER
%left '+'
%left '*' '/'

%%

input: value { *result = $1; };

value: NUMBER
     | '(' value ')'   { $$ = $2; }
     | value '+' value { $$ = fraction_add($1, $3); }
     | value '*' value { $$ = fraction_multiply($1, $3); }
     | value '/' value {
         if ($3.numerator == 0) {
           yyerror(result, "division by zero");
           YYABORT;
         }
         $$ = fraction_multiply($1, fraction_of($3.denominator, $3.numerator));
       }
     ;
