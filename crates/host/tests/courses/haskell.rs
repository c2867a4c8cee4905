//! Drivers for Haskell, built and run.

use crate::support::Sample;

const SYNTAX: (&str, &str) = (
    "src/While/Syntax.hs",
    "module While.Syntax (Exp (..), Stm (..), Value (..), Oops (..)) where
import Control.Exception
data Value = I !Int | B Bool
data Exp = Val Value | Var String | Exp :+: Exp | Op String [Exp]
data Stm = Skip | String := Exp | Stm `Then` Stm | Print { what :: Exp } deriving ()
data Oops = Unbound String | Thrown Int deriving Show
instance Exception Oops",
);

pub(crate) const WITHOUT_HEADER: &str = "{-# LANGUAGE LambdaCase #-}
import Prelude hiding (Num, lookup, show)
type Var = String
type State = Var -> Integer
type Input = [Integer]
type Output = [String]
data Stm = Skip | Read Var | Write String | Comp Stm Stm | Loop | Fail
eval :: Stm -> (Input, Output, State) -> (Input, Output, State, [Var], [Integer])
«eval (Read x) (n : i, o, s) = (i, o, \\y -> if x == y then n else s y, [x], [n])
eval (Write t) (i, o, s) = (i, t : o, s, [], [])
eval Skip (i, o, s) = (i, o, \\_ -> undefined, [], [])
eval Fail _ = error \"no\"
eval Loop s = case eval Loop s of (i, o, t, _, _) -> (i, o, t, [], [])¦eval = undefined»
main = print 1";

#[test]
fn a_file_without_a_header_with_a_function_store_and_lists() {
    Sample::new(&[("cwk.hs", WITHOUT_HEADER)]).answers(&[
        ("Read y -4 5", r#"=> result ([5], [], {"x": 0, "y": -4}, {"y": -4})"#),
        ("Write a\"b", r#"=> result ([], ["a\"b"], {"x": 0, "y": 0}, {})"#),
        ("Skip", r#"=> gap "undefined""#),
        ("Comp Skip Skip", "=> gap \"cwk.hs:(9,1)…"),
        ("Fail", r#"=> failure "error: no""#),
        ("Loop", "=> exhausted"),
    ]);
}

#[test]
fn a_stack_of_transformers_over_io_with_the_extensions_of_a_package() {
    let eval = "module While.Eval (exec) where
import qualified Data.Map as M
import Control.Exception (throw)
import Control.Monad.Except
import Control.Monad.State.Strict
import Control.Monad.Writer
import While.Syntax
newtype Eval a = Eval (ExceptT String (StateT (M.Map String Value) (WriterT [String] IO)) a)
exec :: Stm -> Eval ()
exec = «Eval . \\case
  x := (Val v :+: _) -> modify (M.insert x v) >> tell [\"set\"]
  Print (Op o _) -> liftIO (getLine >>= putStrLn . (o ++))
  Print _ -> throw (Thrown 3)
  _ -> throwError \"bad\"»";
    let package =
        ("w.cabal", "library\n  Default-Extensions: OverloadedStrings,\n    LambdaCase\n  build-depends: X");
    Sample::new(&[SYNTAX, ("src/While/Eval.hs", eval), package]).answers(&[
        (":= x :+: Val B true Var y", r#"=> result ((Right (()), {"x": B (true)}), ["set"])"#),
        ("Print Op + 1 Var x 8", "+8\n=> result ((Right (()), {}), [])"),
        ("Print Var x", "=> error Thrown 3"),
        ("Then Skip Skip", "=> result ((Left (_), {}), [])"),
    ]);
}

#[test]
fn a_monad_that_is_given_by_its_classes() {
    let eval = "{-# LANGUAGE FlexibleContexts, ConstraintKinds #-}
module Eval where
import Control.Monad.Except
import Control.Monad.State
import While.Syntax
type Runs m = (MonadState [(String, Value)] m, MonadError Value m)
exec :: Runs m => Stm -> m ()
exec s = «put [(\"x\", I 1)] >> throwError (I 2)»";
    Sample::new(&[SYNTAX, ("Eval.hs", eval)])
        .answers(&[("Skip", r#"=> result (Left (I (2)), {"x": I (1)})"#)]);
}

#[test]
fn small_steps_in_literate_haskell_with_an_opaque_store_and_an_added_constructor() {
    let file = "The syntax is a GADT.

> {-# LANGUAGE GADTs #-}
> module Main (main) where
> data Stm where
>   Skip, Abort :: Stm
>   Set :: Char -> Int -> Stm -> Stm
«>   Twice :: Stm -> Stm¦»
> type Store = «[(Char, Int)]¦()»
> data Config = Inter Stm Store | Final Store | Stuck String
> empty :: Store
> empty = «[]»
> get :: Char -> Store -> Int
> get x s = «maybe (error \"unbound\") id (lookup x s)»
> step :: Config -> Config
> step (Inter c s) = «case c of
>   Set x n rest -> Inter rest ((x, n) : s)
>   Twice body -> Inter body s
>   Abort -> Stuck \"abort\"
>   Skip -> Final s»
> main = return ()";
    let course = Sample::new(&[("Main.lhs", file)]);
    course.answers_of(
        &course.edited("Twice", "Again"),
        &[("Twice Set y 2 Skip", r#"=> result {"y": 2}"#), ("Abort", "=> result Stuck (_)")],
    );
}

#[test]
fn an_environment_is_read_through_the_memory_and_names_may_be_wrapped() {
    let eval = "import qualified Data.IntMap as I
import Data.Map (Map, fromList)
newtype Name = Name String deriving (Eq, Ord)
type Loc = Int
data Stm = Skip | Local Name Stm
run :: Int -> Stm -> Maybe (Map String Loc, I.IntMap Bool, Name -> Maybe Int, Maybe String)
run fuel (Local x _) =
  «Just (fromList [(\"y\", 4)], I.singleton 4 (fuel > 1000), (`lookup` [(x, 1)]), Just \"why\")»";
    Sample::new(&[("Run.hs", eval)])
        .answers(&[("Local Name x Skip", r#"=> result Just (({"y": true}, _, {"x": 1}, Just (_)))"#)]);
}
