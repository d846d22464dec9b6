(* Code for a machine that keeps every value in a numbered slot of the stack frame. *)
structure Code = struct
  type slot = int
  type label = int

  datatype instruction
    = Constant of slot * int
    | Move of slot * slot
    | Binary of Syntax.operator * slot * slot * slot
    | Call of slot * string * slot list
    | Put of slot
    | Label of label
    | Jump of label
    | JumpIfZero of slot * label

  (* The parameters are the first slots. *)
  type function = {name : string, parameters : int, slots : int, body : instruction list, result : slot}
end
