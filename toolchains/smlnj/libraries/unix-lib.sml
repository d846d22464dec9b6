signature UNIX_ENV = sig end
structure UnixEnv = struct end
