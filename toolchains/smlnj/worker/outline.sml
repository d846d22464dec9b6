(* Writes a library as the source of empty modules with the same names and nesting. xtc ships these
 * outlines in ../libraries, so that it can analyse a program where SML/NJ is not installed. *)
structure Outline : sig
  val library : string -> string
end = struct
  structure B = BrowseStatEnv

  fun isModule symbol = Units.symbolName symbol <> ""
  val sorted = ListMergeSort.uniqueSort (fn (a, b) => String.compare (Units.symbolName a, Units.symbolName b))

  fun sign B.NoEnv = "sig end"
    | sign (B.Env {look, symbols}) = let
        fun member s =
          if Symbol.nameSpace s = Symbol.FCTspace
          then concat ["functor ", Symbol.name s, " () : ", sign (look s), " "]
          else concat ["structure ", Symbol.name s, " : ", sign (look s), " "]
      in
        concat ("sig " :: map member (sorted (List.filter isModule (symbols ()))) @ ["end"])
      end

  fun library name = let
    fun export s = let
      val members = sign (B.browse (Archive.definition (name, s)) s)
      val defined = (if members = "sig end" then "" else " : " ^ members) ^ " = struct end\n"
    in
      case Symbol.nameSpace s of
        Symbol.STRspace => concat ["structure ", Symbol.name s, defined]
      | Symbol.FCTspace => concat ["functor ", Symbol.name s, " ()", defined]
      | Symbol.SIGspace => concat ["signature ", Symbol.name s, " = ", members, "\n"]
      | _ => concat ["funsig ", Symbol.name s, " () = ", members, "\n"]
    end
  in
    concat (map export (sorted (Archive.exports name)))
  end
end
