hindsight_test(fixes USES lsp)
