(* A back end writes lines for the GNU assembler. Its code calls Linux directly and names no data,
 * so it links into any kind of executable. *)
signature BACKEND = sig
  val enter : Code.function -> string list
  val instruction : Code.instruction -> string list
  val leave : Code.function -> string list
end
