// This file ends the Go module here, so that ./... never reaches a Go file inside node_modules.
module prolog-shlsp/editors/vscode
