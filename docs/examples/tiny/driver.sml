(* A whole compiler, given its back end. *)
functor Driver (Backend : BACKEND) = struct
  fun function (f : Code.function) =
    [".align 4", #name f ^ ":"] @ Backend.enter f @ List.concat (map Backend.instruction (#body f)) @ Backend.leave f

  fun compile text =
    Lines.join ([".text", ".globl main"] @ List.concat (map function (Lower.program (Parse.program text))) @
                [".section .note.GNU-stack, \"\", @progbits"])

  fun fail message = (Core.complain (message ^ "\n"); Process.failure)

  fun main (_, [input, output]) =
        ((Core.write (output, compile (Core.read input)); Process.success)
         handle Mistake message => fail (input ^ ": " ^ message)
              | other => fail (exnMessage other))
    | main (name, _) = fail ("usage: " ^ name ^ " INPUT.tiny OUTPUT.s")
end
