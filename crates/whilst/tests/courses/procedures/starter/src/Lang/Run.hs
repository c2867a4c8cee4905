module Lang.Run (run) where

import Lang.Syntax

run :: Program -> Either String Store
run = undefined
