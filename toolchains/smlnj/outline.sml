(* Writes one of SML/NJ's libraries as the source of empty modules with the same names and nesting.
 * xtc ships these outlines in libraries/, so that it can analyse programs without the pack. *)
structure Outline : sig
  val write : string * string -> unit
end = struct
  structure B = BrowseStatEnv

  fun spell symbol =
    case Symbol.nameSpace symbol of
      Symbol.STRspace => SOME ("structure " ^ Symbol.name symbol)
    | Symbol.SIGspace => SOME ("signature " ^ Symbol.name symbol)
    | Symbol.FCTspace => SOME ("functor " ^ Symbol.name symbol ^ " ()")
    | Symbol.FSIGspace => SOME ("funsig " ^ Symbol.name symbol ^ " ()")
    | _ => NONE

  (* A text for each module among the symbols, sorted. *)
  fun each text symbols =
    ListMergeSort.uniqueSort String.compare
      (List.mapPartial (fn symbol => Option.map (fn head => head ^ text symbol) (spell symbol)) symbols)

  fun sign B.NoEnv = "sig end"
    | sign (B.Env {look, symbols}) =
        concat ("sig " :: each (fn member => " : " ^ sign (look member) ^ " ") (symbols ()) @ ["end"])

  fun write (library, file) = let
    fun definition symbol =
      case (Symbol.nameSpace symbol, sign (B.browse (Archive.definition (library, symbol)) symbol)) of
        ((Symbol.SIGspace | Symbol.FSIGspace), members) => " = " ^ members ^ "\n"
      | (_, "sig end") => " = struct end\n"
      | (_, members) => " : " ^ members ^ " = struct end\n"
    val out = TextIO.openOut file
  in
    TextIO.output (out, concat ("(* Written by ../outline.sml. *)\n" :: each definition (Archive.exports library)));
    TextIO.closeOut out
  end
end
