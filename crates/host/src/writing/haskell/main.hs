-- Forces the whole answer, so that nothing is thrown once it is being printed.
attempt :: [String] -> IO String -> IO String
attempt names action = do
  outcome <- try (action >>= \text -> evaluate (foldr seq text text))
  either (attempt names . return . putProblem names) return outcome

main :: IO ()
main = do
  isOver <- isEOF
  if isOver then return () else do
    header <- getLine
    if take 5 header /= "case " then main else do
      names <- words <$> getLine
      putStrLn ("\n" ++ header) >> hFlush stdout
      answer <- attempt names (("result " ++) <$> (getProgram >>= run names))
      putStrLn ("\n" ++ header ++ ": " ++ answer) >> hFlush stdout
      main
