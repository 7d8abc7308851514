-- dlproof for Neovim 0.7 or later. Copy this file to ~/.config/nvim/plugin/.

local client

vim.api.nvim_create_autocmd({ "BufReadPost", "BufNewFile" }, {
  pattern = { "*.dl", "*.kyx", "*.kya" },
  callback = function(event)
    local is_archive = not event.file:match("%.dl$")
    vim.bo[event.buf].filetype = is_archive and "kyx" or "dl"
    vim.bo[event.buf].commentstring = is_archive and "/* %s */" or "// %s"
    vim.bo[event.buf].omnifunc = "v:lua.vim.lsp.omnifunc"
    if not (client and vim.lsp.get_client_by_id(client)) then
      client = vim.lsp.start_client({ name = "dlproof", cmd = { "dlproof", "lsp" } })
    end
    if client then
      vim.lsp.buf_attach_client(event.buf, client)
    end
    vim.keymap.set("n", "K", vim.lsp.buf.hover, { buffer = event.buf })
    vim.keymap.set("n", "gd", vim.lsp.buf.definition, { buffer = event.buf })
    vim.keymap.set("n", "gO", vim.lsp.buf.document_symbol, { buffer = event.buf })
    vim.keymap.set("n", "gra", vim.lsp.buf.code_action, { buffer = event.buf })
  end,
})
