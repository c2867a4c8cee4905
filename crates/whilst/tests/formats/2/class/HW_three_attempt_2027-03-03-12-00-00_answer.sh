echo 'x = 3'
