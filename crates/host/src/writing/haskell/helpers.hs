getNumber :: Num a => IO a
getNumber = fromInteger . read <$> getLine

getTruth :: IO Bool
getTruth = (== "true") <$> getLine

getList :: IO a -> IO [a]
getList getItem = getNumber >>= \count -> sequence (replicate count getItem)

getInput :: Num a => IO [a]
getInput = getLine >>= \line -> if line == "end" then return [] else (fromInteger (read line) :) <$> getInput

putTruth :: Bool -> String
putTruth truth = if truth then "true" else "false"

putText :: String -> String
putText text = "\"" ++ concatMap escape text ++ "\""
  where
    escape c | c `elem` "\"\\\n\t\r" = init (tail (show [c]))
             | c >= ' ' && c <= '~' = [c]
             | otherwise = "<" ++ show (fromEnum c) ++ ">"

putTuple :: [String] -> String
putTuple parts = "(" ++ Data.List.intercalate ", " parts ++ ")"

putList :: (a -> String) -> [a] -> String
putList putItem items = "[" ++ Data.List.intercalate ", " (map putItem items) ++ "]"

putStore :: (k -> String) -> (v -> String) -> [(k, v)] -> String
putStore putName putValue entries =
  "{" ++ Data.List.intercalate ", " [putName name ++ ": " ++ putValue value | (name, value) <- entries] ++ "}"

probe :: [String] -> (String -> Maybe v) -> [(String, v)]
probe names find = [(name, value) | name <- names, Just value <- [find name]]

orAbsent :: (String -> Maybe v) -> String -> Maybe v
orAbsent find name = System.IO.Unsafe.unsafePerformIO (handle absent (evaluate (find name) >>= traverse evaluate))
  where
    absent problem = case fromException problem of
      Just (SomeAsyncException _) -> throwIO problem
      Nothing -> return Nothing
