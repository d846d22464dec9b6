(* All the modules that the compiler's sources see without asking. *)
structure Char = Char
structure Core = Core
structure Int = Int
structure Lines = Lines
structure List = List
structure Process = OS.Process

val number = Numbers.show
exception Mistake = Core.Mistake
