(* The line to xtc: a socket that this process inherits, so that the standard streams stay free for
 * the user's program. A message is a list of byte strings: one line with their sizes, then their
 * bytes. src/languages/sml/session.h lists the messages. *)
structure Channel : sig
  val connect : int -> unit
  (* NONE once xtc has hung up. *)
  val receive : unit -> string list option
  val send : string list -> unit
end = struct
  exception Closed

  val socket = ref Posix.FileSys.stdin
  val unread = ref (Substring.full "")

  fun connect number =
    (socket := Posix.FileSys.wordToFD (SysWord.fromInt number);
     Posix.IO.setfd (!socket, Posix.IO.FD.cloexec))

  fun fill () =
    if not (Substring.isEmpty (!unread)) then ()
    else case Byte.bytesToString (Posix.IO.readVec (!socket, 65536)) of
           "" => raise Closed
         | bytes => unread := Substring.full bytes

  fun take count = let
    fun gather (0, parts) = Substring.concat (rev parts)
      | gather (missing, parts) = let
          val () = fill ()
          val (part, rest) = Substring.splitAt (!unread, Int.min (missing, Substring.size (!unread)))
        in
          unread := rest;
          gather (missing - Substring.size part, part :: parts)
        end
  in
    gather (count, [])
  end

  fun line reversed = case take 1 of "\n" => concat (rev reversed) | c => line (c :: reversed)

  fun receive () =
    SOME (map (take o valOf o Int.fromString) (String.tokens Char.isSpace (line [])))
    handle Closed => NONE

  fun send fields = let
    val sizes = String.concatWith " " (map (Int.toString o size) fields)
    fun write bytes =
      if Word8VectorSlice.isEmpty bytes then ()
      else write (Word8VectorSlice.subslice (bytes, Posix.IO.writeVec (!socket, bytes), NONE))
  in
    write (Word8VectorSlice.full (Byte.stringToBytes (concat (sizes :: "\n" :: fields))))
  end
end
