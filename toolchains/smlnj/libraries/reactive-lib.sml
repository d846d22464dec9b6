signature REACTIVE = sig end
structure Reactive = struct end
