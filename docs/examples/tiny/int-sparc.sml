structure IntSparc = SparcVisComp
