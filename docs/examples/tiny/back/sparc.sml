structure Sparc : BACKEND = struct
  open Code

  fun offset slot = ~4 * (slot + 1)
  fun at slot = "[%fp" ^ number (offset slot) ^ "]"
  fun load (slot, register) = "ld " ^ at slot ^ ", %o" ^ number register
  fun store slot = "st %o0, " ^ at slot

  (* A frame starts with 96 bytes for the register window and the callee, and is a multiple of 8. *)
  fun enter ({parameters, slots, ...} : function) =
    ("save %sp, " ^ number (~96 - 8 * ((slots + 1) div 2)) ^ ", %sp") ::
    List.tabulate (parameters, fn i => "st %i" ^ number i ^ ", " ^ at i)

  fun leave ({result, ...} : function) = ["ld " ^ at result ^ ", %i0", "ret", "restore"]

  fun operate Syntax.Add = ["add %o0, %o1, %o0"]
    | operate Syntax.Subtract = ["sub %o0, %o1, %o0"]
    | operate Syntax.Multiply = ["smul %o0, %o1, %o0"]
    | operate Syntax.Divide = ["sra %o0, 31, %g1", "wr %g1, %y", "nop", "nop", "nop", "sdiv %o0, %o1, %o0"]
    | operate Syntax.Less = ["cmp %o0, %o1", "bl 1f", "mov 1, %o0", "mov 0, %o0", "1:"]

  fun instruction (Constant (slot, n)) = ["set " ^ number n ^ ", %o0", store slot]
    | instruction (Move (to, from)) = [load (from, 0), store to]
    | instruction (Binary (operator, to, a, b)) = load (a, 0) :: load (b, 1) :: operate operator @ [store to]
    | instruction (Call (to, name, given)) =
        List.tabulate (length given, fn i => load (List.nth (given, i), i)) @ ["call " ^ name, "nop", store to]
    | instruction (Put slot) =
        ["mov 1, %o0", "add %fp, " ^ number (offset slot + 3) ^ ", %o1", "mov 1, %o2", "mov 4, %g1", "ta 0x10"]
    | instruction (Label label) = [Lines.label label ^ ":"]
    | instruction (Jump label) = ["ba " ^ Lines.label label, "nop"]
    | instruction (JumpIfZero (slot, label)) = [load (slot, 0), "tst %o0", "be " ^ Lines.label label, "nop"]
end
