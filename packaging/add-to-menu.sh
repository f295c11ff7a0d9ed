#!/bin/sh
# Adds the application in this folder to the current user's desktop menu. Run it again after moving the folder.
set -eu
folder=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
mkdir -p "$data/applications" "$data/icons/hicolor/scalable/apps"
cp "$folder/rapstudio.svg" "$data/icons/hicolor/scalable/apps/rapstudio.svg"
# A desktop entry gives these characters a meaning of their own, even inside quotes.
program=$(printf '%s' "$folder/rapstudio" | sed 's/\\/\\\\\\\\/g; s/["`$]/\\\\&/g; s/%/%%/g')
{
    grep -v '^Exec=' "$folder/rapstudio.desktop"
    printf 'Exec="%s" %%f\n' "$program"
} > "$data/applications/rapstudio.desktop"
echo "RAP Studio is in the menu. To take it out, delete $data/applications/rapstudio.desktop"
