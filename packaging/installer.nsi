; Installs both programs for the present user. scripts/package-windows defines VERSION, FILES, ICON and OUT.

Unicode true
Target amd64-unicode
!include LogicLib.nsh

!define NAME "Migration Studio"
!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\${NAME}"
!define WEBVIEW_KEY "Microsoft\EdgeUpdate\Clients\{F3017226-FE2A-4295-8BDF-00C3A9A7E4C5}"

Name "${NAME} ${VERSION}"
OutFile "${OUT}"
Icon "${ICON}"
InstallDir "$LOCALAPPDATA\Programs\${NAME}"
RequestExecutionLevel user
SetCompressor lzma

Page instfiles
UninstPage uninstConfirm
UninstPage instfiles

Section
  SetOutPath "$INSTDIR"
  File "${FILES}/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\${NAME}.lnk" "$INSTDIR\migration-studio.exe"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayName "${NAME}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayIcon "$INSTDIR\migration-studio.exe"
  WriteRegStr HKCU "${UNINSTALL_KEY}" UninstallString '"$INSTDIR\uninstall.exe"'

  ReadRegStr $0 HKLM "Software\WOW6432Node\${WEBVIEW_KEY}" pv
  ReadRegStr $1 HKCU "Software\${WEBVIEW_KEY}" pv
  ${If} "$0$1" == ""
    MessageBox MB_ICONEXCLAMATION "The window needs Microsoft's WebView2 Runtime, which this computer lacks. \
      Install it before you open ${NAME}. The command line works without it." /SD IDOK
  ${EndIf}
SectionEnd

; Journals and settings are elsewhere, and stay.
Section Uninstall
  Delete "$SMPROGRAMS\${NAME}.lnk"
  Delete "$INSTDIR\migration-studio.exe"
  Delete "$INSTDIR\mstudio.exe"
  Delete "$INSTDIR\WebView2Loader.dll"
  Delete "$INSTDIR\licences.txt"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  DeleteRegKey HKCU "${UNINSTALL_KEY}"
SectionEnd
