(* The only file that mentions the run-time system. *)
structure Core = struct
  open Assembly
  exception Mistake of string
end
