(* Stands in for a run-time system. *)
structure Assembly : ASSEMBLY = struct
  fun read name = let val file = TextIO.openIn name in TextIO.inputAll file before TextIO.closeIn file end
  fun write (name, text) = let val file = TextIO.openOut name in TextIO.output (file, text); TextIO.closeOut file end
  fun complain text = TextIO.output (TextIO.stdErr, text)
end
