; Installs for the current user alone. build.py defines FILES, ICON, OUT and VERSION.
Unicode true
ManifestDPIAware true
RequestExecutionLevel user

!include LogicLib.nsh
!include MUI2.nsh

!define PROGRAM "$INSTDIR\SwarmScope.exe"
!define SHORTCUT "$SMPROGRAMS\SwarmScope.lnk"
!define SCENE "SwarmScope.Scene"
!define TYPE_KEY "Software\Classes\${SCENE}"
!define SUFFIX_KEY "Software\Classes\.swarm"
!define APP_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\SwarmScope"

Name SwarmScope
BrandingText "SwarmScope ${VERSION}"
OutFile "${OUT}"
InstallDir "$LOCALAPPDATA\Programs\SwarmScope"
InstallDirRegKey HKCU "${APP_KEY}" InstallLocation

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_WELCOMEPAGE_TEXT "This installs SwarmScope ${VERSION} for you alone, and needs no \
    administrator.$\n$\nIt adds SwarmScope to the Start menu and makes it open .swarm files."
!define MUI_FINISHPAGE_RUN "${PROGRAM}"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes SwarmScope. Your own files and settings stay."
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Windows lets nobody write to a program while it runs.
!macro RequireClosed FILE
    ${DoWhile} ${FileExists} "${FILE}"
        ClearErrors
        FileOpen $0 "${FILE}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL "Close SwarmScope first." /SD IDCANCEL IDCANCEL`
            Abort "SwarmScope is still running."
        ${EndIf}
    ${Loop}
!macroend

; By name, because people may have saved their own files beside the program.
!macro RemoveApp
    !insertmacro RequireClosed "${PROGRAM}"
    !insertmacro RequireClosed "$INSTDIR\swarmscope.com"
    RMDir /r "$INSTDIR\_internal"
    Delete "$INSTDIR\NOTICES.txt"
    Delete "$INSTDIR\swarmscope.com"
    Delete "$INSTDIR\SwarmScope.pkg"
    Delete "${PROGRAM}"
!macroend

!macro AnnounceFileTypes
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)" ; SHCNE_ASSOCCHANGED
!macroend

Section
    ${If} ${FileExists} "${PROGRAM}" ; an older version's libraries must not mix with these
        !insertmacro RemoveApp
    ${ElseIf} ${FileExists} "$INSTDIR\_internal\*"
    ${AndIfNot} ${FileExists} "$INSTDIR\Uninstall SwarmScope.exe"
        Abort "$INSTDIR holds another program."
    ${EndIf}
    SetOutPath $INSTDIR
    WriteUninstaller "$INSTDIR\Uninstall SwarmScope.exe"
    File /r "${FILES}"

    SetOutPath $DOCUMENTS ; the folder in which the shortcut starts the app
    CreateShortcut "${SHORTCUT}" "${PROGRAM}"

    WriteRegStr HKCU "${TYPE_KEY}" "" "SwarmScope scene"
    WriteRegStr HKCU "${TYPE_KEY}\DefaultIcon" "" "${PROGRAM},0"
    WriteRegStr HKCU "${TYPE_KEY}\shell\open\command" "" '"${PROGRAM}" --open "%1"'
    WriteRegStr HKCU "${SUFFIX_KEY}\OpenWithProgids" "${SCENE}" ""
    ReadRegStr $0 HKCU "${SUFFIX_KEY}" ""
    ${If} $0 == "" ; another program keeps the suffix, and this one is under "Open with"
        WriteRegStr HKCU "${SUFFIX_KEY}" "" "${SCENE}"
    ${EndIf}
    !insertmacro AnnounceFileTypes

    WriteRegStr HKCU "${APP_KEY}" DisplayName SwarmScope
    WriteRegStr HKCU "${APP_KEY}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${APP_KEY}" DisplayIcon "${PROGRAM}"
    WriteRegStr HKCU "${APP_KEY}" Publisher "The SwarmScope contributors"
    WriteRegStr HKCU "${APP_KEY}" InstallLocation $INSTDIR
    WriteRegStr HKCU "${APP_KEY}" UninstallString '"$INSTDIR\Uninstall SwarmScope.exe"'
    WriteRegStr HKCU "${APP_KEY}" QuietUninstallString '"$INSTDIR\Uninstall SwarmScope.exe" /S'
    WriteRegDWORD HKCU "${APP_KEY}" NoModify 1
    WriteRegDWORD HKCU "${APP_KEY}" NoRepair 1
    SectionGetSize 0 $0
    WriteRegDWORD HKCU "${APP_KEY}" EstimatedSize $0
SectionEnd

Section Uninstall
    !insertmacro RemoveApp
    Delete "$INSTDIR\Uninstall SwarmScope.exe"
    RMDir $INSTDIR
    Delete "${SHORTCUT}"

    DeleteRegKey HKCU "${TYPE_KEY}"
    DeleteRegValue HKCU "${SUFFIX_KEY}\OpenWithProgids" "${SCENE}"
    DeleteRegKey /ifempty HKCU "${SUFFIX_KEY}\OpenWithProgids"
    ReadRegStr $0 HKCU "${SUFFIX_KEY}" ""
    ${If} $0 == "${SCENE}"
        DeleteRegValue HKCU "${SUFFIX_KEY}" ""
    ${EndIf}
    DeleteRegKey /ifempty HKCU "${SUFFIX_KEY}"
    !insertmacro AnnounceFileTypes
    DeleteRegKey HKCU "${APP_KEY}"
SectionEnd
