module Interp (Exp (..), Op (..), Val (..), run) where

import qualified Data.Map as M

data Val = I Int | B Bool deriving Show
data Op = Plus | Minus | Over | Less deriving Show
data Exp = Get String | Put String Exp | Val Val | Bin Op Exp Exp | Then Exp Exp | Test Exp Exp Exp | Loop Exp Exp
  deriving Show

run :: Exp -> (Val, M.Map String Val)
run e = eval e M.empty

apply :: Op -> Val -> Val -> Val
apply Plus (I a) (I b) = I (a + b)
apply Minus (I a) (I b) = I (a - b)
apply Over (I a) (I b) = I (a `div` b)
apply Less (I a) (I b) = B (a < b)
apply _ _ _ = error "these are no numbers"

eval :: Exp -> M.Map String Val -> (Val, M.Map String Val)
eval (Get x) s = (M.findWithDefault (error "this has no value") x s, s)
eval (Put x e) s = let (v, t) = eval e s in (v, M.insert x v t)
eval (Val v) s = (v, s)
eval (Bin op a b) s = let (v, t) = eval a s; (w, u) = eval b t in (apply op v w, u)
eval (Then a b) s = eval b (snd (eval a s))
eval (Test c a b) s = case eval c s of
  (B True, t) -> eval a t
  (B False, t) -> eval b t
  _ -> error "this is no condition"
eval (Loop c body) s = eval (Test c (Then body (Loop c body)) (Val (B False))) s
