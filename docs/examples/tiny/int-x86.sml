structure IntX86 = X86VisComp
