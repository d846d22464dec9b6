(* Carries out xtc's requests. *)
structure Server : sig
  (* Serves until xtc says "return", and gives the rest of that message. Ends the process if xtc
   * hangs up. *)
  val serve : unit -> string list
  (* Puts a question to xtc, and serves it until it has the answer. *)
  val ask : string list -> string list
end = struct
  val number = valOf o Int.fromString

  fun environment imports =
    Environment.mkenv
      {static = Units.static imports, dynamic = Units.dynamic imports, symbolic = SymbolicEnv.empty}

  fun describe exn = let
    val history = case rev (SMLofNJ.exnHistory exn) of [] => [] | place :: _ => [", raised at ", place]
  in
    concat (General.exnMessage exn :: history)
  end

  fun bind imports = let
    val top = EnvRef.loc ()
  in
    #set top (Environment.concatEnv (environment imports, #get top ()))
  end

  fun evaluate text = let
    val shown = !Control.Print.out
    val said = ref []
    fun finish status = (Control.Print.out := shown; [status, concat (rev (!said))])
  in
    Control.Print.out := {say = fn text => said := text :: !said, flush = ignore};
    (Backend.Interact.useStream (TextIO.openString text); finish "ok")
    handle (ErrorMsg.Error | CompileExn.Compile _) => finish "failed"
  end

  (* While the top level waits for an answer, Ctrl-C may stop the user's code but not the dialogue. *)
  val asking = ref false

  fun withHandler handler f = let
    val previous = Signals.setHandler (Signals.sigINT, handler)
  in
    f () before ignore (Signals.setHandler (Signals.sigINT, previous))
  end

  fun interruptible run = let
    val reply = ref ["failed", "Interrupt"]
  in
    withHandler Signals.IGNORE (fn () => SMLofNJ.Cont.callcc (fn escape =>
      (ignore (Signals.setHandler (Signals.sigINT, Signals.HANDLER (fn _ => escape)));
       reply := run ())));
    !reply
  end

  (* Requests with no reply are those that xtc sends in long runs. *)
  fun perform ["libraries", folder, system] = Archive.choose {folder = folder, system = system}
    | perform ("declare" :: id :: binfile :: imports) =
        Units.declare
          {id = number id, binfile = binfile, arch = CompileUnit.arch, imports = map Units.import imports}
    | perform ("compile" :: id :: name :: note :: text :: imports) =
        (case CompileUnit.compile
                {id = number id, name = name, note = note, text = text,
                 imports = map Units.import imports} of
           {binfile = SOME bytes, messages} => Channel.send ["ok", messages, bytes]
         | {binfile = NONE, messages} => Channel.send ["failed", messages])
    | perform ["run", id] = let
        fun run () = (Units.run (number id); ["ok", ""])
          handle Units.Raised exn => ["failed", describe exn]
        val reply = if !asking then interruptible run else run ()
      in
        TextIO.flushOut TextIO.stdOut;
        Channel.send reply
      end
    | perform ("bind" :: imports) = bind (map Units.import imports)
    | perform ["evaluate", text] = Channel.send (evaluate text)
    | perform _ = raise Fail "unknown request"

  fun serve () =
    case Channel.receive () of
      NONE => OS.Process.exit OS.Process.success
    | SOME ("return" :: answer) => answer
    | SOME request => (perform request; serve ())

  fun ask question =
    withHandler Signals.IGNORE (fn () =>
      (asking := true;
       TextIO.flushOut TextIO.stdOut;
       Channel.send question;
       serve ()))
end
