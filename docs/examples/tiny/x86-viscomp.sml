structure X86VisComp = Driver (X86)
