(* The structure CM of `xtc cm repl`. Each function is a question to xtc; Repl sets the hooks. *)
structure TopLevelHooks = struct
  val call : (string list -> string list option) ref = ref (fn _ => NONE)
  val forget : (string list -> unit) ref = ref ignore
end

structure TopLevelCM = struct
  local
    fun call question = !TopLevelHooks.call question
    fun strings question = getOpt (call question, [])
    fun flag name setting =
      strings (name :: (case setting of SOME b => [Bool.toString b] | NONE => [])) = ["true"]
  in
    fun make' file = ignore (call ["make", file])
    fun recompile' file = ignore (call ["recompile", file])
    fun autoload' file = !TopLevelHooks.forget (strings ["autoload", file])
    fun names' file = strings ["names", file]
    fun binfiles' file = strings ["binfiles", file]

    (* No name stands for the root description. *)
    fun make () = make' ""
    fun recompile () = recompile' ""
    fun autoload () = autoload' ""
    fun names () = names' ""
    fun binfiles () = binfiles' ""
    fun set_root file = ignore (call ["set_root", file])

    val autoloading = flag "autoloading"
    fun autoList () = strings ["autoList"]
    fun clearAutoList () = ignore (call ["clearAutoList"])
    val keep_going = flag "keep_going"
    val verbose = flag "verbose"
  end
end
