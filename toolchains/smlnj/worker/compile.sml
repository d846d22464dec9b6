(* One source to one binfile, with the back end that this heap image was made for. *)
structure CompileUnit : sig
  val arch : string
  (* `name` appears in messages and in the code, and keeps apart units with equal interfaces. `note`
   * is stored in the binfile for xtc to read. *)
  val compile : {id : int, name : string, note : string, text : string, imports : Units.import list}
                -> {binfile : string option, messages : string}
end = struct
  structure C = TargetBackend.Compile

  val arch = TargetBackend.architecture

  fun toBytes contents = let
    val parts = ref []
    fun keep bytes = (parts := bytes :: !parts; Word8Vector.length bytes)
    val writer = BinPrimIO.WR
      {name = "binfile", chunkSize = 65536,
       writeVec = SOME (keep o Word8VectorSlice.vector), writeArr = SOME (keep o Word8ArraySlice.vector),
       writeVecNB = NONE, writeArrNB = NONE, block = NONE, canOutput = NONE, getPos = NONE,
       setPos = NONE, endPos = NONE, verifyPos = NONE, close = ignore, ioDesc = NONE}
    val stream = BinIO.mkOutstream (BinIO.StreamIO.mkOutstream (writer, IO.BLOCK_BUF))
  in
    ignore (Binfile.write
      {arch = arch, version = Units.version, stream = stream, contents = contents, nopickle = false});
    BinIO.closeOut stream;
    Byte.bytesToString (Word8Vector.concat (rev (!parts)))
  end

  (* Nothing is inlined across units, so a unit's code depends on its imports' interfaces alone. *)
  fun translate {id, name, note, text, imports} = let
    val source = Source.newSource (name, TextIO.openString text, false, ErrorMsg.defaultConsumer ())
    val ast = SmlFile.parse source
    fun check _ = if !(#anyErrors source) then raise ErrorMsg.Error else ()
    val result = C.compile
      {source = source, ast = ast, statenv = Units.context imports, symenv = SymbolicEnv.empty,
       compInfo = C.mkCompInfo {source = source, transform = fn x => x},
       checkErr = check, splitting = NONE, guid = name}
    val nothingToInline = {pid = #hash (PickMod.pickleFLINT NONE), pickle = Byte.stringToBytes ""}
    val madeFrom = Rehash.addGUID {hash = #pid nothingToInline, guid = text} :: Units.pids imports
  in
    Units.compiled (id, #staticPid result, #newstatenv result);
    toBytes (Binfile.create
      {imports = #imports result, exportPid = #exportPid result, cmData = madeFrom,
       senv = {pid = #staticPid result, pickle = #pickle result}, lambda = nothingToInline,
       guid = note, csegments = #csegments result})
  end

  fun compile request = let
    val said = ref []
    fun say text = said := text :: !said
    val () = Control.Print.out := {say = say, flush = ignore}
    val binfile = SOME (translate request)
      handle (ErrorMsg.Error | CompileExn.Compile _) => NONE
  in
    {binfile = binfile, messages = concat (rev (!said))}
  end
end
