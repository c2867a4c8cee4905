module WhileInterp where

import Data.Map (Map)
import qualified Data.Map as Map

data Expression
  = Var String | Val Value | Assign String Expression | Sequence Expression Expression
  | Op Binop Expression Expression | If Expression Expression Expression | While Expression Expression
  | And Expression Expression | Or Expression Expression | Not Expression
  deriving (Show)
data Binop = Plus | Minus | Times | Divide | Gt | Ge | Lt | Le deriving (Show)
data Value = IntVal Int | BoolVal Bool deriving (Show)

apply op (IntVal i) (IntVal j) = case op of
  Plus -> IntVal (i + j)
  Minus -> IntVal (i - j)
  Times -> IntVal (i * j)
  Divide -> IntVal (i `div` j)
  Gt -> BoolVal (i > j)
  Ge -> BoolVal (i >= j)
  Lt -> BoolVal (i < j)
  Le -> BoolVal (i <= j)

true = Val (BoolVal True)
false = Val (BoolVal False)

eval :: Expression -> Map String Value -> (Value, Map String Value)
eval (And a b) s = eval (If a b false) s
eval (Or a b) s = eval (If a true b) s
eval (Not a) s = eval (If a false true) s
eval (Var x) s = (s Map.! x, s)
eval (Val v) s = (v, s)
eval (Assign x e) s = let (v, s') = eval e s in (v, Map.insert x v s')
eval (Sequence a b) s = eval b (snd (eval a s))
eval (Op op a b) s = let (v, s1) = eval a s; (w, s2) = eval b s1 in (apply op v w, s2)
eval (If c a b) s = case eval c s of (BoolVal t, s1) -> eval (if t then a else b) s1
eval loop@(While c e) s = case eval c s of
  (BoolVal True, s1) -> eval (Sequence e loop) s1
  (BoolVal False, s1) -> (BoolVal False, s1)

run :: Expression -> (Value, Map String Value)
run e = eval e Map.empty
