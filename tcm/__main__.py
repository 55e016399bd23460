from tcm.cli import main

main(prog_name="tcm")
