module WhileInterp (run, runFile) where

import qualified Data.Map as Map
import Text.ParserCombinators.Parsec

data Expression
  = Var String | Val Value | Assign String Expression | Sequence Expression Expression
  | Op String Expression Expression | If Expression Expression Expression | While Expression Expression
data Value = IntVal Int | BoolVal Bool deriving (Show)

word w = try (string w) <* spaces
name = many1 (upper <|> char 'x') <* spaces
sequenceP = chainr1 expression (Sequence <$ word ";")
expression = Assign <$> try (name <* word ":=") <*> expression <|> chainr1 term operator
operator = Op <$> choice (map word (words "+ - * / <= >= < >"))
term = choice
  [ Val . IntVal . read <$> many1 digit <* spaces
  , Val (BoolVal True) <$ word "true"
  , Val (BoolVal False) <$ word "false"
  , If <$> (word "if" *> sequenceP) <*> (word "then" *> sequenceP) <*> (word "else" *> sequenceP <* word "endif")
  , While <$> (word "while" *> sequenceP) <*> (word "do" *> sequenceP <* word "endwhile")
  , word "(" *> sequenceP <* word ")"
  , Var <$> name
  ]

apply "/" _ (IntVal 0) = Left "division by zero"
apply op (IntVal i) (IntVal j) = Right $ case lookup op [("+", (+)), ("-", (-)), ("*", (*)), ("/", div)] of
  Just f -> IntVal (f i j)
  Nothing -> BoolVal (or [f i j | (o, f) <- [("<", (<)), ("<=", (<=)), (">", (>)), (">=", (>=))], o == op])
apply _ _ _ = Left "not an integer"

eval (Var x) s = maybe (Left "unbound") (\v -> Right (v, s)) (Map.lookup x s)
eval (Val v) s = Right (v, s)
eval (Assign x e) s = do { (v, s1) <- eval e s; return (v, Map.insert x v s1) }
eval (Sequence a b) s = eval a s >>= eval b . snd
eval (Op op a b) s = do { (v, s1) <- eval a s; (w, s2) <- eval b s1; r <- apply op v w; return (r, s2) }
eval (If c a b) s = eval c s >>= \(v, s1) -> case v of
  BoolVal t -> eval (if t then a else b) s1
  _ -> Left "not a boolean"
eval loop@(While c e) s = eval (If c (Sequence e loop) (Val (BoolVal False))) s

run :: Expression -> Either String (Value, Map.Map String Value)
run e = eval e Map.empty

runFile :: FilePath -> IO ()
runFile path = parseFromFile (spaces *> sequenceP <* eof) path >>= either print (either print (print . show . snd) . run)
