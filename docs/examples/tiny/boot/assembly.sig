(* What the compiler needs of the system that it runs on. *)
signature ASSEMBLY = sig
  val read : string -> string
  val write : string * string -> unit
  val complain : string -> unit
end
