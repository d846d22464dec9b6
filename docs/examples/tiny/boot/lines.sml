structure Lines = struct
  fun label n = ".L" ^ Numbers.show n
  fun join lines = String.concat (List.map (fn line => line ^ "\n") lines)
end
