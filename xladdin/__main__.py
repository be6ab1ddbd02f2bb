from xladdin.app.cli import main

main()
