import { createBottomTabNavigator } from '@react-navigation/bottom-tabs'
import { createStaticNavigation } from '@react-navigation/native'
import { createNativeStackNavigator } from '@react-navigation/native-stack'
import { createRoot } from 'react-dom/client'
import { Arrivals, Book, Books, NotFound } from './pages.js'
import { linking } from './screens.js'

const Library = createNativeStackNavigator({
  screens: { Books, Book: { screen: Book, getId: linking.getId('Book') } },
})

const Main = createBottomTabNavigator({
  backBehavior: 'fullHistory',
  screenOptions: { tabBarIconStyle: { display: 'none' } },
  screens: { Library: { screen: Library, options: { headerShown: false } }, Arrivals },
})

const Navigation = createStaticNavigation(
  createNativeStackNavigator({
    screens: {
      Main: { screen: Main, options: { headerShown: false } },
      NotFound: { screen: NotFound, options: { title: 'Not found' } },
    },
  }),
)

// Without `enabled: 'auto'` the static API turns linking off.
createRoot(document.getElementById('root')!).render(
  <Navigation linking={{ ...linking, enabled: 'auto' }} />,
)
