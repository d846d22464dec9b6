structure Numbers = struct
  (* As assemblers write them. *)
  fun show n = if n < 0 then "-" ^ Int.toString (~n) else Int.toString n
end
