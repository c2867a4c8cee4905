module Lang.Run (run) where

import Control.Monad (foldM)
import qualified Data.Map as Map
import Lang.Syntax

number :: Store -> Aexp -> Either String Integer
number _ (Lit n) = Right n
number s (Ref x) = maybe (Left ("unset: " ++ x)) Right (Map.lookup x s)
number s (a :+: b) = (+) <$> number s a <*> number s b
number s (a :-: b) = (-) <$> number s a <*> number s b
number s (a :*: b) = (*) <$> number s a <*> number s b

truth :: Store -> Bexp -> Either String Bool
truth _ (Const t) = Right t
truth s (a :<: b) = (<) <$> number s a <*> number s b
truth s (No b) = not <$> truth s b
truth s (b :&: c) = (&&) <$> truth s b <*> truth s c
truth s (Xor b c) = (/=) <$> truth s b <*> truth s c

exec :: [Procedure] -> Store -> Stm -> Either String Store
exec _ s (x := a) = (\n -> Map.insert x n s) <$> number s a
exec ps s (Block body) = foldM (exec ps) s body
exec ps s (If b yes no) = truth s b >>= \t -> if t then exec ps s yes else maybe (Right s) (exec ps s) no
exec ps s w@(While b body) = truth s b >>= \t -> if t then exec ps s (Block [body, w]) else Right s
exec ps s (Local x a body) = number s a >>= \n -> within ps s [(x, n)] body
exec ps s (Call p arguments) = case [(xs, body) | Procedure q xs body <- ps, q == p] of
  (xs, body) : _ | length xs == length arguments -> mapM (number s) arguments >>= \ns -> within ps s (zip xs ns) body
  _ -> Left "no such procedure"

within :: [Procedure] -> Store -> [(Name, Integer)] -> Stm -> Either String Store
within ps s locals body = restore <$> exec ps (Map.union (Map.fromList locals) s) body
  where restore after = foldr (\(x, _) -> Map.alter (const (Map.lookup x s)) x) after locals

run :: Program -> Either String Store
run (Program ps main) = exec ps Map.empty main
