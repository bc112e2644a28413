vim.filetype.add({ extension = { mas = "symabs", xta = "symabs", q = "symabs" } })
vim.lsp.config("symabs", { cmd = { "symabs", "lsp" }, filetypes = { "symabs" } })
vim.lsp.enable("symabs")
