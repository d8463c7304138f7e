module github.com/flagbind/flagbind

go 1.21.0

require github.com/fatih/structtag v1.2.0
