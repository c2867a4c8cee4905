module Lang.Syntax where

import qualified Data.Map as Map

type Name = String
type Store = Map.Map Name Integer

data Aexp = Lit Integer | Ref Name | Aexp :+: Aexp | Aexp :-: Aexp | Aexp :*: Aexp
  deriving Show

data Bexp = Const Bool | Aexp :<: Aexp | No Bexp | Bexp :&: Bexp | Xor Bexp Bexp
  deriving Show

data Stm
  = Name := Aexp
  | Block [Stm]
  | If Bexp Stm (Maybe Stm)
  | While Bexp Stm
  | Local Name Aexp Stm
  | Call Name [Aexp]
  deriving Show

data Procedure = Procedure Name [Name] Stm deriving Show

data Program = Program [Procedure] Stm deriving Show
