echo '{"store": {"x": 3}}'
