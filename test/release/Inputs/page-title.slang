// Prints the title of a web page. It asks for a file's name or a URL.
"Page: " ask read

/* Keep what lies between the two tags. */
"<title>" skip-to 7 skip-n
"</title>" copy-to

{The title is "} prin prin {".} print
