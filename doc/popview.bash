# bash completion for popview
# shellcheck shell=bash

_popview_accounts() {
    sed -n 's/^[^#;=]*\[[[:space:]]*account[[:space:]]*"\{0,1\}\([^]"]*[^]" ]\).*/\1/Ip' \
        "${1/#\~/$HOME}" 2>/dev/null
}

# Offers each line of its input that starts with $1. Nothing in them is expanded.
_popview_offer() {
    local line
    while IFS= read -r line; do
        [[ $line == "$1"* ]] && COMPREPLY+=("${line// /\\ }")
    done
}

_popview() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local commands='list show extract fetch delete check send'
    local filters='from: to: subject: list: size: before: after: older: newer: is:'
    local command='' file=$HOME/.popviewrc words='' i
    COMPREPLY=()
    for ((i = 1; i < COMP_CWORD; i++)); do
        case ${COMP_WORDS[i]} in
        -f | --file) file=${COMP_WORDS[++i]} ;;
        -a | --account | --trace) ((i++)) ;;
        *) [[ -z $command && " $commands " == *" ${COMP_WORDS[i]} "* ]] && command=${COMP_WORDS[i]} ;;
        esac
    done

    case $previous in
    -a | --account)
        _popview_offer "$current" < <(_popview_accounts "$file")
        return
        ;;
    -f | --file | --trace | --attach)
        compopt -o default 2>/dev/null
        return
        ;;
    --to)
        compopt -o dirnames 2>/dev/null
        return
        ;;
    esac

    if [[ $current == -* ]]; then
        words='--file --account --trace --demo --help --version'
        case $command in
        list) words+=' --json' ;;
        show) words+=' --raw' ;;
        fetch) words+=' --to --delete' ;;
        delete) words+=' --yes --uid' ;;
        send) words+=' --attach' ;;
        esac
    elif [[ ${COMP_LINE:0:COMP_POINT} =~ is:([a-z]*)$ ]]; then
        current=${BASH_REMATCH[1]} words='unread read marked unmarked list'
    else
        case $command in
        '') words=$commands ;;
        list | fetch | delete) words=$filters && compopt -o nospace 2>/dev/null ;;
        extract) compopt -o dirnames 2>/dev/null ;;
        esac
    fi
    [[ -z $words ]] || _popview_offer "$current" <<<"${words// /$'\n'}"
}

complete -F _popview popview
