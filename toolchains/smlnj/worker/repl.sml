(* SML/NJ's own top level, with xtc in CM's place. *)
structure Repl : sig
  val interact : unit -> unit
end = struct
  (* The symbols that xtc can load, as Units.symbolName spells them. *)
  val pending = ref AtomSet.empty

  fun isPending symbol = AtomSet.member (!pending, Atom.atom (Units.symbolName symbol))
  fun look symbol = StaticEnv.look (Environment.staticPart (EnvRef.combined ()), symbol)
  fun load symbol = if isPending symbol then ignore (Server.ask ["load", Units.symbolName symbol]) else ()

  (* The elaborator knows best what a phrase needs. It gets a trial run, with its complaints
   * dropped, in an environment that loads each missing module as it is looked up. *)
  fun loadImports (phrase, _) = let
    fun lookOrLoad symbol = look symbol handle StaticEnv.Unbound => (load symbol; look symbol)
    val source = Source.newSource ("", TextIO.openString "", false, ErrorMsg.defaultConsumer ())
    val {mkStamp, mkLvar, transform, sourceName, ...} =
      Backend.Compile.mkCompInfo {source = source, transform = fn x => x}
    val silent =
      {mkStamp = mkStamp, mkLvar = mkLvar, transform = transform, sourceName = sourceName,
       anyErrors = ref true, error = fn _ => fn _ => fn _ => fn _ => (), errorMatch = fn _ => ""}
  in
    ignore (Backend.Compile.elaborate
      {ast = phrase, statenv = StaticEnv.special (lookOrLoad, fn () => []), compInfo = silent, guid = ""})
  end

  (* A description that is registered anew masks what the top level has under the same names. *)
  fun forget words = let
    val top = EnvRef.loc ()
    val gone = AtomSet.fromList (map Atom.atom words)
    fun stays symbol = not (AtomSet.member (gone, Atom.atom (Units.symbolName symbol)))
    val env = #get top ()
    val staying = List.filter stays (StaticEnv.symbols (Environment.staticPart env))
  in
    #set top (Environment.filterEnv (env, staying))
  end

  fun refresh () = pending := AtomSet.fromList (map Atom.atom (Server.ask ["pending"]))

  fun call question =
    case Server.ask question before refresh () of
      "ok" :: answer => SOME answer
    | _ => NONE

  (* After an error SML/NJ drops all input that is waiting, which would be the rest of a script. So
   * a script comes a line at a time, and never seems to have more. *)
  fun readByLines () = let
    val rest = ref (TextIO.getInstream TextIO.stdIn)
    fun line _ =
      case TextIO.StreamIO.inputLine (!rest) of
        SOME (text, later) => (rest := later; text)
      | NONE => ""
    val reader = TextPrimIO.RD
      {name = "<stdIn>", chunkSize = 4096, readVec = SOME line, readVecNB = SOME (fn _ => NONE),
       readArr = NONE, readArrNB = NONE, block = NONE, canInput = NONE, avail = fn () => NONE,
       getPos = NONE, setPos = NONE, endPos = NONE, verifyPos = NONE, close = ignore, ioDesc = NONE}
  in
    TextIO.setInstream (TextIO.stdIn, TextIO.StreamIO.mkInstream (reader, ""))
  end

  fun interact () = let
    fun interrupted _ = !Unsafe.topLevelCont
  in
    TopLevelHooks.call := call;
    TopLevelHooks.forget := forget;
    refresh ();
    if Posix.ProcEnv.isatty Posix.FileSys.stdin then () else readByLines ();
    ignore (Signals.setHandler (Signals.sigINT, Signals.HANDLER interrupted));
    Backend.Interact.installCompManagers
      {manageImport = loadImports, managePrint = load o #1, getPending = fn () => []};
    Backend.Interact.interact ()
  end
end
