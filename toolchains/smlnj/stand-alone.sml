(* Builds a program on a plain SML/NJ 110.79, with neither xtc nor a description. Each source sees
 * exactly what it would under `xtc make`, and a binfile that is up to date spares its compiling. *)
structure StandAlone :> sig
  type part
  val library : string -> part
  val only : part * Symbol.symbol list -> part
  val unit : {source : string, binfile : string, name : string, imports : part list} -> part
  val export : part list -> unit
end = struct
  structure E = Environment
  structure C = Backend.Compile

  (* A unit has the hash of its interface. *)
  type part = {env : E.environment, pids : PersStamps.persstamp list}

  fun library name = let
    val top = EnvRef.loc ()
    val saved = #get top ()
    val loaded = (#set top E.emptyEnv; CM.make name)
    val env = #get top ()
  in
    #set top saved;
    if loaded then {env = env, pids = []} else raise Fail ("cannot load " ^ name)
  end

  fun only ({env, pids}, symbols) = {env = E.filterEnv (env, symbols), pids = pids}
  fun layer (parts : part list, base) = foldl (fn (part, below) => E.layerEnv (#env part, below)) base parts

  val noInlining = #hash (PickMod.pickleFLINT NONE)
  fun textOf file = let val s = TextIO.openIn file in TextIO.inputAll s before TextIO.closeIn s end

  (* A binfile records the text and the interfaces that it was made from. *)
  fun load (source, binfile, pids) = let
    val stream = BinIO.openIn binfile
    val {contents, ...} = Binfile.read
      {arch = Backend.architecture, version = #version_id SMLNJVersion.version, stream = stream}
    val madeFrom = Binfile.cmDataOf contents
    fun same (a, b) = PersStamps.compare (a, b) = EQUAL
    val sameText =
      same (hd madeFrom, Rehash.addGUID {hash = noInlining, guid = textOf source}) handle IO.Io _ => true
  in
    BinIO.closeIn stream;
    if sameText andalso ListPair.allEq same (tl madeFrom, pids) then SOME contents else NONE
  end handle (IO.Io _ | Binfile.FormatError | List.Empty) => NONE

  fun compile (file, name, context) = let
    val () = print (concat ["[compiling ", file, "]\n"])
    val source = Source.newSource (file, TextIO.openString (textOf file), false, ErrorMsg.defaultConsumer ())
    val result = C.compile
      {source = source, ast = SmlFile.parse source, statenv = context, symenv = SymbolicEnv.empty,
       compInfo = C.mkCompInfo {source = source, transform = fn x => x}, splitting = NONE, guid = name,
       checkErr = fn _ => if !(#anyErrors source) then raise ErrorMsg.Error else ()}
  in
    Binfile.create
      {imports = #imports result, exportPid = #exportPid result, cmData = [], guid = name,
       senv = {pid = #staticPid result, pickle = #pickle result}, csegments = #csegments result,
       lambda = {pid = noInlining, pickle = Byte.stringToBytes ""}}
  end

  fun unit {source, binfile, name, imports} = let
    val context = layer (imports, #get EnvRef.pervasive ())
    val contents =
      case load (source, binfile, List.concat (map #pids imports)) of
        SOME contents => contents
      | NONE => compile (source, name, E.staticPart context)
    val {pid, pickle} = Binfile.senvPickleOf contents
    val modules = GenModIdMap.mkMap (E.staticPart context)
  in
    {env = E.mkenv {static = UnpickMod.unpickleEnv (fn _ => (modules, fn () => source)) (pid, pickle),
                    dynamic = Binfile.exec (contents, E.dynamicPart context, fn exn => exn),
                    symbolic = SymbolicEnv.empty},
     pids = [pid]}
  end

  fun export parts = let val top = EnvRef.loc () in #set top (E.concatEnv (layer (parts, E.emptyEnv), #get top ())) end
end;
