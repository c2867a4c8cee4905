module Interp (Exp (..), Op (..), Val (..), run) where

import qualified Data.Map as M

data Val = I Int | B Bool deriving Show
data Op = Plus | Minus | Over | Less deriving Show
data Exp = Get String | Put String Exp | Val Val | Bin Op Exp Exp | Then Exp Exp | Test Exp Exp Exp | Loop Exp Exp
  deriving Show

run :: Exp -> (Val, M.Map String Val)
run = error "TBD"
