"""A proved bound for weeks, and on the cargo that any plan leaves, from a relaxation solved by HiGHS."""
