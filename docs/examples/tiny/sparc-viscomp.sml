structure SparcVisComp = Driver (Sparc)
