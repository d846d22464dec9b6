structure Syntax = struct
  datatype operator = Add | Subtract | Multiply | Divide | Less

  datatype expression
    = Number of int
    | Variable of string
    | Binary of operator * expression * expression
    | If of expression * expression * expression
    | Call of string * expression list
    | Then of expression * expression

  type function = {name : string, parameters : string list, body : expression}
end
