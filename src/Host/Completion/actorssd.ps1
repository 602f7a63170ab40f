# Completion for actorssd. In $PROFILE: actorssd completion powershell | Out-String | Invoke-Expression
Register-ArgumentCompleter -Native -CommandName actorssd -ScriptBlock {
    param($word, $command, $cursor)
    $length = $cursor - $command.Extent.StartOffset
    $line = $command.Extent.Text.PadRight($length).Substring(0, $length).Replace('"', '')
    $candidates = actorssd completion powershell --line $line 2>$null
    if (-not $candidates -and $word -match '^([\w.=-]*=)(.*)$') {
        $key = $Matches[1]
        $files = [System.Management.Automation.CompletionCompleters]::CompleteFilename($Matches[2])
        $candidates = $files | ForEach-Object { $key + $_.CompletionText }
    }
    $candidates
}
