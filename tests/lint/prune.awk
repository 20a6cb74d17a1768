# Copies FLINT's and Arb's headers into `folder`, without the functions that our sources cannot
# reach. clang-tidy runs every check over all that a file includes, and would spend most of its time
# on those. A file whose path starts with "/" is such a header, and any other is a source of ours.

function use(line,    words, count, i) {
    count = split(line, words, /[^A-Za-z0-9_]+/)
    for (i = 1; i <= count; i++)
        if (!(words[i] in used)) {
            used[words[i]] = 1
            queue[++queued] = words[i]
        }
}

function add_piece(text, name) {
    piece[++pieces] = text
    name_of[pieces] = name
    home[pieces] = FILENAME
    if (name == "")
        use(text)
    else
        text_of[name] = text_of[name] text
}

FILENAME !~ /^\// { use($0); next }

# A prototype or a definition starts at the margin. Whatever else there is stays.
pending == "" {
    is_declaration = !in_comment && !in_macro && /^[A-Za-z_]/ && !/^(typedef|struct|union|enum|extern "C")/
    in_macro = /\\$/
    in_comment = (in_comment || /\/\*/) && !/\*\/[^*]*$/
    if (!is_declaration) {
        add_piece($0 "\n", "")
        next
    }
}

{ pending = pending $0 "\n" }

(pending ~ /[{]/ ? /^[}]/ || /[{].*[}][ \t]*$/ && /^[^ \t]/ : /;/) {
    is_function = pending !~ /^[^{]*(\n#|\/\*)/ && pending !~ /^[^(]*[=;]/ && pending ~ /([)][ \t]*;|[}])[ \t]*\n$/
    name = pending
    sub(/[ \t\n]*[(].*/, "", name)
    sub(/.*[^A-Za-z0-9_]/, "", name)
    add_piece(pending, is_function && name !~ /^__attribute__$|^[A-Z_]*$/ ? name : "")
    pending = ""
}

END {
    for (i = 1; i <= queued; i++)
        if (queue[i] in text_of)
            use(text_of[queue[i]])
    for (i = 1; i <= pieces; i++) {
        copy = home[i]
        sub(/.*\//, home[i] ~ /\/flint\/[^\/]*$/ ? "/flint/" : "/", copy)
        printf "%s", (name_of[i] == "" || name_of[i] in used ? piece[i] : "") > (folder copy)
        if (home[i + 1] != home[i])
            close(folder copy)
    }
}
