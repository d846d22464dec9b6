structure X86 : BACKEND = struct
  open Code

  fun at slot = number (~4 * (slot + 1)) ^ "(%ebp)"
  fun load slot = "movl " ^ at slot ^ ", %eax"
  fun store slot = "movl %eax, " ^ at slot

  fun enter ({parameters, slots, ...} : function) =
    ["pushl %ebp", "movl %esp, %ebp", "subl $" ^ number (4 * slots) ^ ", %esp"] @
    List.concat (List.tabulate (parameters, fn i => ["movl " ^ number (8 + 4 * i) ^ "(%ebp), %eax", store i]))

  fun leave ({result, ...} : function) = [load result, "leave", "ret"]

  fun operate (Syntax.Add, b) = ["addl " ^ b ^ ", %eax"]
    | operate (Syntax.Subtract, b) = ["subl " ^ b ^ ", %eax"]
    | operate (Syntax.Multiply, b) = ["imull " ^ b ^ ", %eax"]
    | operate (Syntax.Divide, b) = ["cltd", "idivl " ^ b]
    | operate (Syntax.Less, b) = ["cmpl " ^ b ^ ", %eax", "setl %al", "movzbl %al, %eax"]

  fun instruction (Constant (slot, n)) = ["movl $" ^ number n ^ ", " ^ at slot]
    | instruction (Move (to, from)) = [load from, store to]
    | instruction (Binary (operator, to, a, b)) = load a :: operate (operator, at b) @ [store to]
    | instruction (Call (to, name, given)) =
        map (fn slot => "pushl " ^ at slot) (rev given) @
        ["call " ^ name, "addl $" ^ number (4 * length given) ^ ", %esp", store to]
    | instruction (Put slot) =
        ["pushl %ebx", "movl $4, %eax", "movl $1, %ebx", "leal " ^ at slot ^ ", %ecx", "movl $1, %edx",
         "int $0x80", "popl %ebx"]
    | instruction (Label label) = [Lines.label label ^ ":"]
    | instruction (Jump label) = ["jmp " ^ Lines.label label]
    | instruction (JumpIfZero (slot, label)) = ["cmpl $0, " ^ at slot, "je " ^ Lines.label label]
end
